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

  <artifactId>codemode-mcp-sdk</artifactId>
  <description>For programs that use the MCP Java SDK: its clients and tools as sources, and a code mode for its servers</description>

  <dependencies>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-runtime</artifactId>
    </dependency>
    <dependency>
      <groupId>io.modelcontextprotocol.sdk</groupId>
      <artifactId>mcp</artifactId>
      <version>2.2.0</version>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-mcp-server</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty.ee11</groupId>
      <artifactId>jetty-ee11-servlet</artifactId>
      <version>12.1.15</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>dev.codemode</groupId>
      <artifactId>codemode-test-support</artifactId>
    </dependency>
  </dependencies>
</project>
