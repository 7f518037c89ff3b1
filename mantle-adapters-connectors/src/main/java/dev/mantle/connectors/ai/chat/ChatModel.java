package dev.mantle.connectors.ai.chat;

import dev.mantle.domain.action.ActionCall;

/** Something that answers questions. */
public interface ChatModel {

    /** Ends when the call is stopped. */
    ChatReply ask(ChatRequest question, ActionCall call) throws Exception;
}
