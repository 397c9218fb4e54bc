<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <!-- No parent: Nextflow keeps the library versions it was released with, apart from ours. -->
  <groupId>org.warpline</groupId>
  <artifactId>warpline-nextflow</artifactId>
  <version>24.10.5</version>
  <packaging>pom</packaging>
  <description>The pinned Nextflow that warpline run starts</description>

  <dependencyManagement>
    <dependencies>
      <!-- The Groovy that this Nextflow names cannot read the class files of Java 25. -->
      <dependency>
        <groupId>org.apache.groovy</groupId>
        <artifactId>groovy-bom</artifactId>
        <version>4.0.28</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
      <!-- Maven Central lacks this module's 24.10.5, whose source is the same. -->
      <dependency>
        <groupId>io.nextflow</groupId>
        <artifactId>nf-httpfs</artifactId>
        <version>24.10.0</version>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.nextflow</groupId>
      <artifactId>nextflow</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.basedir}/../target/nextflow</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>license-maven-plugin</artifactId>
        <version>2.7.1</version>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>add-third-party</goal>
            </goals>
            <configuration>
              <includedScopes>compile,runtime</includedScopes>
              <overrideUrl>${project.baseUri}licences.properties</overrideUrl>
              <acceptPomPackaging>true</acceptPomPackaging>
              <failOnMissing>true</failOnMissing>
              <force>true</force>
              <encoding>UTF-8</encoding>
              <fileTemplate>${project.basedir}/../third-party.ftl</fileTemplate>
              <outputDirectory>${project.basedir}/../target/licences</outputDirectory>
              <thirdPartyFilename>nextflow.txt</thirdPartyFilename>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
