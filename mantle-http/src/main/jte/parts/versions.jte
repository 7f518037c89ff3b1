@import dev.mantle.domain.workflow.Change
@import dev.mantle.domain.workflow.WorkflowVersion
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@import java.util.List
@param PageContext visit
@param WorkflowVersion shown
@param List<WorkflowVersion> versions
@param List<Change> changes
<div class="split versions">
  <section class="card">
    <header><h2>Versions</h2></header>
    <div class="members">
      @for(WorkflowVersion version : versions)
        <a href="${ConsoleLinks.to(ConsoleLinks.workflow(shown.name()), "tab", "versions", "version", "" + version.version())}" aria-current="${version.version() == shown.version() ? "true" : null}">
          <span class="path">Version ${version.version()}</span><code>${version.hash().substring(0, 8)}</code><span class="number">@template.parts.time(visit, version.appliedAt())</span>
        </a>
      @endfor
    </div>
  </section>
  <section class="card">
    <header><h2>What version ${shown.version()} changed</h2></header>
    @if(shown.version() == 1)
      @template.parts.empty(icon = "workflows", title = "This is the first version", hint = @`Each later one is compared with the one before it.`)
    @elseif(changes.isEmpty())
      @template.parts.empty(icon = "workflows", title = "Only comments or layout", hint = @`It does the same as version ${shown.version() - 1}.`)
    @else
      <div class="body">
        @for(Change change : changes)
          <div class="change">
            <code>${change.path()}</code>
            @if(change.before() != null)<del>− ${change.before()}</del>@endif
            @if(change.after() != null)<ins>+ ${change.after()}</ins>@endif
          </div>
        @endfor
      </div>
    @endif
  </section>
</div>
