<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.codemode</groupId>
    <artifactId>codemode-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>codemode-connectors</artifactId>
  <description>Tool sources: MCP servers, OpenAPI, commands and files</description>

  <properties>
    <test.jvm.options>-Djdk.net.hosts.file=src/test/resources/hosts</test.jvm.options>
    <!-- These tests mostly wait for servers, and the runtime's build waits for them. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-catalog</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-protocol</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-config</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-http-client</artifactId>
    </dependency>
    <!-- Unused here. Version 0.1.0 had these classes in this artifact, and programs built on it must still find them. -->
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-model</artifactId>
    </dependency>
    <dependency>
      <groupId>com.nimbusds</groupId>
      <artifactId>oauth2-oidc-sdk</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-test-support</artifactId>
    </dependency>
  </dependencies>
</project>
