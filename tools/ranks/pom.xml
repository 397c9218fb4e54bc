<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.warpline</groupId>
    <artifactId>warpline-parent</artifactId>
    <version>1.0.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>warpline-ranks</artifactId>
  <description>The Communicator on MPJ Express, and rank start-up</description>

  <dependencies>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-testing</artifactId>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-cli</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.warpline</groupId>
      <artifactId>warpline-numerics</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <!-- The maintained log4j 1.2, which MPJ Express is linked against. -->
      <groupId>ch.qos.reload4j</groupId>
      <artifactId>reload4j</artifactId>
      <version>1.2.26</version>
    </dependency>
  </dependencies>
</project>
