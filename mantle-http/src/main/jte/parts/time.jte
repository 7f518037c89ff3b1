@import dev.mantle.http.console.view.PageContext
@import dev.mantle.http.console.view.PageFormats
@import java.time.Instant
@param PageContext visit
@param Instant time
@if(time == null)<span class="muted">–</span>@else<time datetime="${time.toString()}" title="${PageFormats.exact(time)}">${visit.relative(time)}</time>@endif