@import dev.mantle.http.console.view.NumberedPage
@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.console.view.PageFormats
@import java.util.List
@import java.util.Map
@param PageContext visit
@param NumberedPage<?> slice
@param String step = ""
@if(slice.pages() > 1)
  <nav class="pager" aria-label="Paging">
    <span class="muted">${PageFormats.number(slice.first())}–${PageFormats.number(slice.first() + slice.rows().size() - 1)} of ${PageFormats.number(slice.total())}</span>
    @for(var link : List.of(Map.entry("First", 1), Map.entry("Previous", slice.page() - 1), Map.entry("Next", slice.page() + 1), Map.entry("Last", slice.pages())))
      !{boolean leads = link.getValue() >= 1 && link.getValue() <= slice.pages() && link.getValue() != slice.page();}
      <a class="button small" data-swap href="${leads ? visit.with(slice.parameter(), link.getValue().toString(), "step", step) : null}">${link.getKey()}</a>
    @endfor
  </nav>
@endif
