@import dev.mantle.domain.execution.ExecutionSummary
@import dev.mantle.domain.value.Text
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.console.view.PageFormats
@import java.util.List
@param PageContext visit
@param List<ExecutionSummary> rows
<div class="scroll">
<table>
  <thead><tr><th>Status</th><th>Execution</th><th class="wide">Error</th><th class="wide">Trigger</th><th>Created</th><th class="number wide">Duration</th></tr></thead>
  <tbody>
  @for(ExecutionSummary row : rows)
    <tr>
      <td>@template.parts.status(row.status())</td>
      <td><a class="name" href="${ConsoleLinks.execution(row.id())}">${row.workflow()} <code>${PageFormats.shortId(row.id())}</code></a></td>
      <td class="fill wide muted">${row.error() == null ? "" : Text.abridge(row.error(), 200)}</td>
      <td class="wide">@template.parts.source(row.trigger().get("type"))</td>
      <td>@template.parts.time(visit, row.createdAt())</td>
      <td class="number wide">${visit.took(row.startedAt(), row.completedAt())}</td>
    </tr>
  @endfor
  </tbody>
</table>
</div>
