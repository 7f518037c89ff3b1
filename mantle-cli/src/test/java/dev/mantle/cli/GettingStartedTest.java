package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mantle.cli.process.TerminalStreams;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Follows docs/getting-started.md, and strays from it as a newcomer would. */
class GettingStartedTest extends OnDatabase {
    private String page;

    @BeforeEach
    void saveTheFilesOfThePage() throws IOException {
        page = Files.readString(Path.of("../docs/getting-started.md"));
        List<String> files = Pattern.compile("(?s)```yaml\\n(.*?)```")
                .matcher(page)
                .results()
                .map(block -> block.group(1))
                .toList();
        write("refund.yaml", files.get(0));
        write("refund.test.yaml", files.get(1));
    }

    @Test
    void thePageShowsWhatHappens() {
        Result run = mantle("run", "refund.yaml", "--input", "amount=35").ok();

        assertThat(new Result(0, page, "").shape()).contains(run.shape().lines().toList());
        assertThat(page).contains(run.err());
        assertThat(mantle("test").ok().out()).endsWith("1 passed, 0 failed\n");
    }

    @Test
    void aTerminalIsToldThatTriggersNeedMore() {
        terminals = new TerminalStreams(false, false, true);

        assertThat(mantle("run", "refund.yaml").ok().err()).contains("triggers fire after 'mantle apply'");
    }

    @Test
    void aRetrySaysWhyAndAFailedDraftSaysThatAnEditNeedsANewRun() {
        write("fail.yaml", """
                name: fail
                steps:
                  - {name: a, action: shell/run, retry: {max_attempts: 2, initial_delay: 50ms}, params: {command: exit 3}}
                """);

        assertThat(mantle("run", "fail.yaml").exits(1).err())
                .containsSubsequence(
                        "waiting for attempt 2", "after: shell/run", "exit code 3", "Error: ", "run the file again");
    }
}
