<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>plugins-sample</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>wiki-plugins</artifactId>
  <packaging>pom</packaging>
  <name>Mortise sample: plug-ins</name>
  <description>What the wiki's plug-ins have in common.</description>

  <modules>
    <module>title-links</module>
    <module>indentation</module>
    <module>markdown</module>
    <module>glossary</module>
    <module>page-views</module>
  </modules>

  <dependencies>
    <dependency>
      <groupId>dev.mortise</groupId>
      <artifactId>composition-api</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>dev.mortise</groupId>
      <artifactId>wiki-contracts</artifactId>
      <version>${project.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <pluginManagement>
      <plugins>
        <!-- Checks a plug-in, and packages it with its libraries and an index. -->
        <plugin>
          <groupId>dev.mortise</groupId>
          <artifactId>composition-maven-plugin</artifactId>
          <version>${project.version}</version>
          <executions>
            <execution>
              <!-- Named, so that "mvn clean" need not resolve a plugin that is not built yet. -->
              <phase>package</phase>
              <goals>
                <goal>package</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- One folder for all, which "run render" loads. -->
          <outputDirectory>${project.basedir}/../target</outputDirectory>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
