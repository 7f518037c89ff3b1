package dev.mantle.domain.trigger.inbound;

import dev.mantle.domain.trigger.EventSource;
import java.util.List;

/** A source whose events arrive as HTTP requests. */
public interface RequestSource extends EventSource {
    List<InboundRoute> routes();

    InboundReply receive(InboundRequest request, RequestContext context);
}
