<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.warpline</groupId>
    <artifactId>warpline-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>warpline-solver</artifactId>
  <description>Stage 2: the velocity, the map and its inverse</description>

  <dependencies>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-testing</artifactId>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-formats</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-phantom</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-transform</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-ranks</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
