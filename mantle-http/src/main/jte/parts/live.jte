@import dev.mantle.http.console.view.PageContext
@param PageContext visit
@param int seconds
<span id="live" class="live" hx-get="${visit.address()}" hx-trigger="every ${seconds}s" title="This page updates itself">Live</span>
