<configuration>
  <schema targetNamespace="urn:example:configured"/>
  <uosElement name="library"/>
</configuration>
