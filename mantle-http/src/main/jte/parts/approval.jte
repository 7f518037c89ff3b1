@import dev.mantle.domain.execution.Approval
@import dev.mantle.domain.execution.Execution
@import dev.mantle.domain.value.Text
@import dev.mantle.http.console.view.ConsoleLinks
@import dev.mantle.http.console.view.PageContext
@param PageContext visit
@param Execution execution
@param Approval approval
<form class="approval waiting" id="approval-${approval.execution().toString()}-${approval.path()}" method="post" action="${ConsoleLinks.execution(approval.execution())}/decide">
  @template.parts.icon("waiting")
  <p><strong>${Text.abridge(approval.description().replaceFirst("^approval: ", ""), 2000)}</strong>
    <span class="muted"><a href="${ConsoleLinks.step(approval.execution(), approval.path())}">${approval.path()}</a> waits for ${visit.mayOperate() ? "your" : "an operator's"} decision</span></p>
  @if(visit.mayOperate())
    <input type="hidden" name="step" value="${approval.path()}">
    <input type="hidden" name="next" value="${ConsoleLinks.execution(execution.id())}">
    <textarea name="comment" rows="1" placeholder="Comment (optional)" aria-label="Comment"></textarea>
    <button class="primary" name="decision" value="approve">Approve</button>
    <button class="danger" name="decision" value="reject">Reject</button>
  @endif
</form>
