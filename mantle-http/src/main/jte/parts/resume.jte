@import dev.mantle.domain.definition.InputDeclaration
@import dev.mantle.domain.execution.Execution
@import dev.mantle.domain.execution.ExecutionStatus
@import dev.mantle.http.console.view.CompileResult
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@param PageContext visit
@param Execution execution
@param CompileResult compiled
!{boolean completed = execution.status() == ExecutionStatus.COMPLETED;}
<details class="menu">
  <summary class="button">${completed ? "Redo from a step" : "Resume with changes"}</summary>
  <form class="card body" method="post" action="${ConsoleLinks.execution(execution.id())}/resume">
    <label class="field"><strong>Redo from</strong>
      <select name="from" required="${completed}">
        <option value="">${completed ? "Choose…" : "Where it stopped"}</option>
        @if(compiled.workflow() != null)@for(String name : compiled.workflow().body().steps().stream().flatMap(step -> step.visibleNames()).toList())<option>${name}</option>@endfor@endif
      </select>
    </label>
    @for(InputDeclaration input : compiled.inputs())@template.parts.field(visit, input, "", true)@endfor
    <label class="check"><input type="checkbox" name="latest" value="true"> Use the workflow's latest version</label>
    <button class="primary">Start</button>
  </form>
</details>
