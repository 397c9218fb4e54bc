<#-- One line for each jar that Maven brings, from its POM. app/list-bundled puts the heading on it. -->
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>
${library.artifactId}-${library.version}.jar | ${entry.getValue()?sort?join("; ")} | ${library.groupId}<#list library.licenses as licence><#if licence.url?has_content> | ${licence.url}</#if></#list>
</#list>
