<?xml version="1.0" encoding="UTF-8"?>
<!-- An application that knows Mantle only from a repository. check-packaging copies it out of the checkout. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>org.example</groupId>
  <artifactId>host</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.source>17</maven.compiler.source>
    <maven.compiler.target>17</maven.compiler.target>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.mantle</groupId>
      <artifactId>mantle-adapters-postgres</artifactId>
      <version>${mantle.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.mantle</groupId>
      <artifactId>mantle-adapters-connectors</artifactId>
      <version>${mantle.version}</version>
    </dependency>
  </dependencies>
</project>
