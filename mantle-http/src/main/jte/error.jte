@import dev.mantle.http.console.view.PageContext
@import java.util.Map
@param PageContext visit
@param int status
@param String message
!{String title = Map.of(400, "That cannot be done as asked", 403, "Not allowed", 404, "Not found", 409, "That is not possible now", 413, "Too large", 503, "Not available just now").getOrDefault(status, "Something went wrong");}
@template.parts.layout(visit = visit, section = "", title = title, content = @`
<section class="card empty problem" role="alert">
  <span class="tag">${status}</span>
  <h1>${title}</h1>
  <p>${message}</p>
  <div class="actions"><button type="button" data-back>Go back</button><a class="button" href="/">Overview</a></div>
</section>
`)
