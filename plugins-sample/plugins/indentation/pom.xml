<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.mortise</groupId>
    <artifactId>wiki-plugins</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>indentation</artifactId>
  <name>Mortise sample: indentation</name>
  <description>A plug-in with an augmenter. It is a plain jar, built with no help from Mortise.</description>
</project>
