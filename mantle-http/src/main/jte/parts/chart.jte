@import dev.mantle.http.console.svg.ExecutionChart
@import dev.mantle.http.console.view.PageFormats
@param ExecutionChart chart
<div class="chart">
  <div class="counts" aria-hidden="true"><span>${PageFormats.number(chart.top())}</span><span>${PageFormats.number(chart.top() / 2)}</span><span>0</span></div>
  <svg role="img" aria-label="Executions over time, by status">
    @for(int y = 0; y <= 100; y += 50)<line x1="0" x2="100%" y1="${y}%" y2="${y}%"></line>@endfor
    @for(var bar : chart.bars())
      @for(var piece : bar.pieces())
        <rect class="${piece.status().toString()}" x="${bar.x()}" width="${bar.width()}" y="${piece.y()}" height="${piece.height()}" rx="1.5"><title>${bar.label()} UTC: ${PageFormats.number(piece.count())} ${piece.status().toString()}</title></rect>
      @endfor
    @endfor
  </svg>
  <div class="times" aria-hidden="true">@for(int i = 0; i < 6; i++)<span>${chart.bars().get(i * chart.bars().size() / 6).label()}</span>@endfor</div>
</div>
