@import dev.mantle.domain.execution.ExecutionStatus
@import dev.mantle.domain.execution.ExecutionSummary
@import dev.mantle.domain.workflow.WorkflowVersion
@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.server.CursorPage
@import java.util.List
@param PageContext visit
@param CursorPage<ExecutionSummary> page
@param List<WorkflowVersion> workflows
@template.parts.layout(visit = visit, section = "executions", title = "Executions", content = @`
<header class="top"><h1>Executions</h1>@template.parts.live(visit, 2)</header>
<form class="filters" action="/executions">
  @template.parts.select(visit, "Workflow", "workflow", workflows.stream().map(WorkflowVersion::name).toList(), "All workflows")
  @template.parts.select(visit, "Status", "status", List.of(ExecutionStatus.values()), "Any status")
  @template.parts.select(visit, "Since", "since", List.of("1h", "24h", "7d", "30d"), "Any time")
  <button>Filter</button>
  @if(visit.hasQuery())<a class="button quiet" href="/executions">Clear</a>@endif
</form>
<section class="card">
  @if(!page.rows().isEmpty())
    @template.parts.executionTable(visit, page.rows())
    @template.parts.older(visit, page)
  @elseif(visit.hasQuery())
    @template.parts.empty(icon = "executions", title = "No execution matches", hint = @`<a href="/executions">Clear the filters</a> to see them all.`)
  @else
    @template.parts.empty(icon = "executions", title = "Nothing has run yet", hint = @`<a href="/workflows">Choose a workflow</a> and run it from its form.`)
  @endif
</section>
`)
