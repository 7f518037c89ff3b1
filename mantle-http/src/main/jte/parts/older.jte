@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.server.CursorPage
@param PageContext visit
@param CursorPage<?> page
@if(page.next() != null || !visit.query("cursor").isEmpty())
  <nav class="pager" aria-label="Paging">
    <a class="button small" href="${visit.query("cursor").isEmpty() ? null : visit.with("cursor", "")}">Newest</a>
    <a class="button small" href="${page.next() == null ? null : visit.with("cursor", page.next())}">Older</a>
  </nav>
@endif
