<#--
  The template from which license-maven-plugin writes THIRD-PARTY.txt.

  A library's notice is libraries/GROUP.txt. A library under the Apache licence needs none, because that licence names
  no holder. Any other library without a notice fails the build, and so does a licence such as the GPL.
-->
<#macro section title>


${""?right_pad(100, "=")}
${title}
${""?right_pad(100, "=")}

</#macro>
<#assign notices = {}>
dsembench is under the MIT licence; see LICENSE. Its jar includes the libraries below, whose notices follow the list.
The licence and notice files that the libraries bring themselves are joined in the jar's META-INF/LICENSE* and NOTICE*.
The jar also includes the font DejaVu Sans, with its licence in org/dsembench/harness/report/plot/DejaVuSans-LICENSE.txt.

<#list dependencyMap as entry>
  <#assign library = entry.getKey(), licences = entry.getValue()?join("; ")>
  <#assign file = "libraries/${library.groupId}.txt">
  <#assign notice = .get_optional_template(file, {"parse": false, "encoding": "UTF-8"})>
  <#if !licences?matches(".*(Apache|BSD|MIT|LGPL|Lesser|Unknown).*")>
    <#stop "${library.artifactId} is under ${licences}, which is not among the licences that the jar may include.">
  <#elseif notice.exists>
    <#assign notices += {library.groupId: notice}>
  <#elseif !licences?contains("Apache")>
    <#stop "${library.artifactId} is under ${licences}. Put its notice in src/main/licences/${file}.">
  </#if>
${library.groupId}:${library.artifactId}:${library.version}
    ${licences?replace("Unknown license", "See its notice")}
</#list>
<#list notices as group, notice>
<@section group/>
<@notice.include/>
</#list>
<#list ["Apache-2.0", "LGPL-2.1"] as licence>
<@section "${licence}, in full"/>
<#include "${licence}.txt" parse=false encoding="UTF-8">
</#list>
