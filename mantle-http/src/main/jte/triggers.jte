@import dev.mantle.domain.trigger.TriggerStatus
@import dev.mantle.http.console.view.PageContext
@import java.util.List
@param PageContext visit
@param List<TriggerStatus> triggers
@template.parts.layout(visit = visit, section = "triggers", title = "Triggers", content = @`
<header class="top"><h1>Triggers</h1>@template.parts.live(visit, 5)</header>
<section class="card">
  @if(triggers.isEmpty())
    @template.parts.empty(icon = "triggers", title = "No triggers yet", hint = @`Give a workflow <code>triggers</code>, such as a schedule or a webhook, and apply it.`)
  @else
    @template.parts.triggerTable(visit, triggers, "/triggers")
  @endif
</section>
`)
