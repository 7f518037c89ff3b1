@import dev.mantle.domain.execution.StepExecution
@import dev.mantle.http.console.svg.GraphFigure
@import dev.mantle.http.console.svg.StepDiagram
@import dev.mantle.http.console.view.CompileResult
@import dev.mantle.http.console.view.PageContext
@import java.util.Map
@param PageContext visit
@param CompileResult compiled
@param Map<String, StepExecution> states = null
@param String chosen = ""
@if(compiled.workflow() == null)
  @template.parts.empty(icon = "workflows", title = "This server cannot draw the workflow", hint = @`${compiled.problem()}`)
@else
  !{GraphFigure figure = StepDiagram.of(compiled.workflow());}
  <div class="drawing">
    <div class="canvas" tabindex="0" role="group" aria-label="Step graph">
      <svg class="graph ${figure.width() <= 1000 ? "fitted" : ""}" width="${figure.width() + 8}" height="${figure.height() + 8}" viewBox="-4 -4 ${figure.width() + 8} ${figure.height() + 8}">
        @template.parts.figure(visit, figure, states, chosen)
      </svg>
    </div>
    <div class="zoom">
      <button type="button" class="small" data-zoom="0.8" aria-label="Zoom out">−</button>
      <button type="button" class="small" data-zoom="1.25" aria-label="Zoom in">+</button>
    </div>
  </div>
@endif
