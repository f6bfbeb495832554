<?xml version="1.0" encoding="UTF-8"?>
<!-- The archive that runs with only Java installed: the jar, Spark's libraries, and the launcher. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>distribution</id>
  <formats>
    <format>tar.gz</format>
  </formats>
  <files>
    <file>
      <source>discern</source>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.build.directory}/discern.jar</source>
    </file>
  </files>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <includes>
        <include>README.md</include>
        <include>LICENSE</include>
        <include>conf/*.options</include>
        <include>conf/*.properties</include>
        <include>conf/*.yaml</include>
        <include>docs/**</include>
        <include>jobs/*.yaml</include>
        <include>notebooks/*</include>
      </includes>
      <excludes>
        <exclude>notebooks/.*</exclude>
        <exclude>**/__pycache__</exclude>
      </excludes>
    </fileSet>
  </fileSets>
  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <scope>provided</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <excludes>
        <!-- Streaming state stores, 65 MB that a study never loads. -->
        <exclude>org.rocksdb:rocksdbjni</exclude>
      </excludes>
    </dependencySet>
  </dependencySets>
</assembly>
