package dev.mantle.triggers.email;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.application.Mantle;
import jakarta.mail.Flags;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedMailboxTest extends GreenMailFixture {
    @ParameterizedTest
    @CsvSource({"BODY.PEEK, 0", "UID STORE, 1"})
    void aNodeThatStopsBeforeItHasAcknowledgedAMessageLeavesOneExecution(String command, int committed) {
        watch("flow", "");
        deliver("a");
        relay.toServer = line -> line.contains(command) ? null : line;
        beginPoll();
        eventually(() -> relay.count(command) == 1);
        assertThat(nodes.executions()).hasSize(committed);
        assertThat(seen()).isEmpty();

        Mantle first = mantle;
        relay.toServer = line -> line;
        start(relay.port());
        first.close();
        poll();

        assertThat(fired("flow")).containsExactly("a");
        assertThat(nodes.events()).hasSize(1);
        assertThat(seen()).containsExactly(1L);
    }

    @Test
    void aTriggerGetsWhatAnotherHasMarkedSeenOrMovedButNotWhatAPersonHasRead() throws Exception {
        watch("quick", "");
        watch("slow", "max_messages: 2");
        mantle.triggers().pause("slow");
        deliver("read by a person", "a", "b", "c");
        flag(1, Flags.Flag.SEEN, true);
        poll();
        flag(2, Flags.Flag.DELETED, true);
        inbox.expunge();

        mantle.triggers().resume("slow");
        awaitPolls();
        assertThat(fired("slow")).containsExactly("a", "b");
        flag(3, Flags.Flag.SEEN, false);
        poll();
        poll();

        assertThat(fired("quick")).containsExactly("a", "b", "c");
        assertThat(fired("slow")).containsExactly("a", "b", "c");
    }

    @Test
    void aNewTriggerDoesNotGetWhatAnotherTookBeforeItsTime() {
        deliver("before");
        watch("first", "");
        poll();
        watch("second", "");
        deliver("after");
        poll();
        poll();

        assertThat(fired("second")).containsExactly("after");
    }

    @Test
    void manyTriggersRacingOnOneFolderShareFiveConnectionsAndEachGetsEveryMessage() {
        List<String> workflows =
                IntStream.range(0, 8).mapToObj(n -> "flow-" + n).toList();
        workflows.forEach(workflow -> apply(workflow, "", "{name: note, action: data/set}"));
        awaitPolls();

        deliver("a", "b", "c");
        poll();
        poll();

        assertThat(workflows)
                .allSatisfy(workflow -> assertThat(fired(workflow)).containsExactlyInAnyOrder("a", "b", "c"));
        assertThat(relay.connections.get()).isBetween(1, 5);
    }
}
