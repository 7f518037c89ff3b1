package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.action.ActionCall;

/** A model API or a coding agent. */
public interface ChatModel {

    /** Aborts the request when the call is stopped. */
    ChatReply ask(ChatRequest question, ActionCall call) throws Exception;

    /** Whether the model can still call tools in a request that also has a schema for the answer. */
    default boolean combinesToolsWithSchema() {
        return true;
    }
}
