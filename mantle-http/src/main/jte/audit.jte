@import dev.mantle.domain.audit.AuditEvent
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.console.view.PageFormats
@import dev.mantle.http.server.CursorPage
@import java.util.List
@param PageContext visit
@param CursorPage<AuditEvent> page
@template.parts.layout(visit = visit, section = "audit", title = "Audit", content = @`
<header class="top"><h1>Audit</h1></header>
<form class="filters" action="/audit">
  <label>Action<input name="action" value="${visit.query("action")}" placeholder="workflow.applied"></label>
  <label>Actor<input name="actor" value="${visit.query("actor")}" placeholder="cli, or a key's name"></label>
  <label>Resource<input name="resource" value="${visit.query("resource")}" placeholder="type or type/id"></label>
  @template.parts.select(visit, "Since", "since", List.of("1h", "24h", "7d", "30d"), "Any time")
  @template.parts.select(visit, "Rows", "limit", List.of("200", "1000"), "50")
  <button>Filter</button>
  @if(visit.hasQuery())<a class="button quiet" href="/audit">Clear</a>@endif
</form>
<section class="card">
  @for(AuditEvent event : page.rows())
    !{String resource = event.resourceType() + "/" + event.resourceId();}
    <details class="row audit">
      <summary>
        <strong class="clip">${event.action()}</strong>
        <code class="clip muted">${resource}</code>
        <span class="clip">${event.actor()}</span>
        <time class="number" datetime="${event.timestamp().toString()}">${PageFormats.exact(event.timestamp())}</time>
      </summary>
      <div class="body">
        <div class="actions">
          @if(event.executionId() != null)<a class="button small" href="${ConsoleLinks.execution(event.executionId())}">Open the execution</a>@endif
          <a class="button small" href="${ConsoleLinks.to("/audit", "resource", resource)}">Same resource</a>
          <a class="button small" href="${ConsoleLinks.to("/audit", "actor", event.actor())}">Same actor</a>
        </div>
        <div class="columns">
          @template.parts.value(visit, "Before", event.beforeState(), "", 2000)
          @template.parts.value(visit, "After", event.afterState(), "", 2000)
          @template.parts.value(visit, "Metadata", event.metadata(), "", 2000)
        </div>
      </div>
    </details>
  @else
    @template.parts.empty(icon = "audit", title = visit.hasQuery() ? "No event matches" : "Nothing has changed yet", hint = @`Every change of state is recorded here. Filters match whole values.`)
  @endfor
  @template.parts.older(visit, page)
</section>
`)
