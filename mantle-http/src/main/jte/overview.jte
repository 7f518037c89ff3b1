@import dev.mantle.domain.execution.Approval
@import dev.mantle.domain.execution.ExecutionStats
@import dev.mantle.domain.execution.ExecutionStatus
@import dev.mantle.domain.execution.ExecutionSummary
@import dev.mantle.domain.trigger.TriggerStatus
@import dev.mantle.domain.value.Text
@import dev.mantle.http.console.svg.ExecutionChart
@import dev.mantle.http.console.svg.ChartPeriod
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.console.view.PageFormats
@import java.util.List
@import java.util.Map
@param PageContext visit
@param ExecutionChart chart
@param ExecutionStats stats
@param List<ExecutionSummary> failures
@param List<Map.Entry<ExecutionSummary, Approval>> approvals
@param boolean moreWaiting
@param List<TriggerStatus> troubled
!{String since = chart.since().toString();}
@template.parts.layout(visit = visit, section = "overview", title = "Overview", content = @`
<header class="top">
  <h1>Overview</h1>
  @template.parts.live(visit, 10)
  <nav class="segments" aria-label="Period">
    @for(ChartPeriod period : ChartPeriod.values())<a href="/?period=${period.age()}" aria-current="${period == chart.period() ? "true" : null}">${period.age()}</a>@endfor
  </nav>
</header>
<div class="figures">
  <a class="card" href="${ConsoleLinks.to("/executions", "since", since)}"><span>Executions</span><strong>${PageFormats.number(stats.counts().values().stream().mapToLong(Long::longValue).sum())}</strong><small>in the last ${chart.period().age()}</small></a>
  <a class="card" href="${ConsoleLinks.to("/executions", "status", "failed", "since", since)}"><span>Success rate</span><strong>${stats.successRate().map(PageFormats::percent).orElse("–")}</strong><small>${PageFormats.number(stats.counts().get(ExecutionStatus.FAILED))} failed</small></a>
  <div class="card"><span>Median duration</span><strong>${PageFormats.duration(stats.median())}</strong><small>95th percentile ${PageFormats.duration(stats.p95())}</small></div>
  <a class="card" href="/executions?status=running"><span>Running</span><strong>${PageFormats.number(stats.counts().get(ExecutionStatus.RUNNING))}</strong><small>${PageFormats.number(stats.counts().get(ExecutionStatus.WAITING))} waiting, ${PageFormats.number(stats.counts().get(ExecutionStatus.PENDING))} pending</small></a>
</div>
<section class="card">
  <header>
    <h2>Executions over time <span class="muted">UTC</span></h2>
    <div class="legend">
      @for(ExecutionStatus status : ExecutionChart.STACK)
        @if(stats.counts().get(status) > 0)<a href="${ConsoleLinks.to("/executions", "status", status.toString(), "since", since)}"><svg aria-hidden="true"><rect class="${status.toString()}" width="12" height="12" rx="3"></rect></svg>${PageFormats.number(stats.counts().get(status))} ${status.toString()}</a>@endif
      @endfor
    </div>
  </header>
  @template.parts.chart(chart)
</section>
<div class="split">
  <section class="card">
    <header><h2>Recent failures</h2><a href="/executions?status=failed">See all</a></header>
    @for(ExecutionSummary failure : failures)
      <a class="item failed" href="${ConsoleLinks.execution(failure.id())}">@template.parts.icon("failed")<span><strong>${failure.workflow()}</strong><span>${Text.abridge(String.valueOf(failure.error()), 200)}</span></span>@template.parts.time(visit, failure.createdAt())</a>
    @else
      @template.parts.empty(icon = "completed", title = "Nothing has failed", hint = @`in the last ${chart.period().age()}.`)
    @endfor
  </section>
  <div class="stack">
    <section class="card">
      <header><h2>Approvals waiting</h2><span class="tag">${approvals.size()}${moreWaiting ? "+" : ""}</span></header>
      <div class="bounded">
        @for(var waiting : approvals)
          <a class="item waiting" href="${ConsoleLinks.step(waiting.getKey().id(), waiting.getValue().path())}">@template.parts.icon("waiting")<span><strong>${waiting.getKey().workflow()}</strong><span>${Text.abridge(waiting.getValue().description().replaceFirst("^approval: ", ""), 200)}</span></span>@template.parts.time(visit, waiting.getKey().createdAt())</a>
        @endfor
      </div>
      @if(moreWaiting)<p class="body muted"><a href="/executions?status=waiting">Newer executions wait for approval too.</a></p>
      @elseif(approvals.isEmpty())<p class="body muted">Nobody is waiting for a decision.</p>@endif
    </section>
    <section class="card">
      <header><h2>Triggers in trouble</h2><span class="tag">${troubled.size()}</span></header>
      <div class="bounded">
        @for(TriggerStatus status : troubled)
          <a class="item failed" href="${ConsoleLinks.to("/events", "workflow", status.trigger().workflow())}">@template.parts.icon("triggers")<span><strong>${status.trigger().id()}</strong><span>${Text.abridge(status.lastError(), 200)}</span></span></a>
        @else
          <p class="body muted">No trigger reports an error.</p>
        @endfor
      </div>
    </section>
  </div>
</div>
`)
