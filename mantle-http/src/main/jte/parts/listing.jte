@import dev.mantle.http.console.view.YamlHighlighter
@import java.util.List
@param String text
!{List<String> lines = text.lines().toList();}
<pre class="listing" tabindex="0">@for(String line : lines)<span class="line">@template.parts.tokens(YamlHighlighter.of(line))</span>@endfor</pre>
