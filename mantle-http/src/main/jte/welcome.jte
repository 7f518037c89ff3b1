@import dev.mantle.http.console.view.PageContext
@param PageContext visit
@param boolean applied
@template.parts.layout(visit = visit, section = "overview", title = "Overview", content = @`
<header class="top"><div><h1>Welcome to Mantle</h1><p class="muted">Nothing has run yet. Three steps get you a first execution.</p></div>@template.parts.live(visit, 3)</header>
<ol class="begin">
  <li class="card body"><h2>Write a workflow</h2><p class="muted">Save this as <code>hello.yaml</code>.</p>
    @template.parts.listing("name: hello\ninputs:\n  who: {type: string, default: world}\nsteps:\n  - name: greet\n    action: log/write\n    params:\n      message: Hello, {{ inputs.who }}!")
  </li>
  <li class="card body"><h2>Apply it</h2><p class="muted">This checks the file and stores it as version 1.</p><pre>mantle apply hello.yaml</pre></li>
  <li class="card body"><h2>Run it</h2>
    @if(applied)<p><a class="button primary" href="/workflows">Choose a workflow to run</a></p>
    @else<p class="muted">It will appear under <a href="/workflows">Workflows</a>, with a form for its inputs.</p>@endif
  </li>
</ol>
`)
