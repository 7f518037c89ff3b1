package dev.mantle.application.workflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UsualMistakesTest extends OnWorkbench {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            steps: [{name: a, action: web/get, url: x}]                   | unknown key "url"; it goes under params
            steps: [{name: a, action: data/set, needs: b}]                | did you mean "depends_on"?
            steps: [{id: a, action: data/set}]                            | did you mean "name"?
            steps: [{name: a, action: data/set, retry: {often: 2}}]       | the keys here are max_attempts, backoff
            steps: [{name: a, action: data/set, if: }]                    | warning: if is empty
            steps: [{name: a, action: data/set, if: secrets.TOKEN}]       | expressions cannot read credentials
            steps: [{name: a, action: web/download}]                      | its group has web/get
            steps: [{name: a, action: web/get, params: 'url:x'}]          | put a space after the colon
            steps: {a: {action: data/set}}                                | start each item with "- "
            inputs: [{name: url}]                                         | as in url: {type: string}
            inputs: {url: string}                                         | such as {type: string}
            inputs: {n: {type: int}}                                      | did you mean "integer"?
            on: {push: {}}                                                | did you mean "triggers"?
            parameters: {}                                                | a workflow has inputs
            token_budget: 3000000000                                      | from 1 to 2147483647
            """)
    void theMessageSaysWhatToWrite(String yaml, String advice) {
        assertThat(bench.messages(yaml))
                .anySatisfy(message -> assertThat(message).contains(advice));
    }

    @Test
    void aFolderLeavesOutOtherToolsFilesButNoWorkflowWithAMistake() {
        bench.write("compose.yaml", "name: shop\nservices: {}\nvolumes: {}");
        bench.write("deploy.yaml", "apiVersion: v1\nkind: Secret\n---\napiVersion: v1\nkind: !Ref Service");
        bench.write("a.yaml", "name: a");
        bench.write("b.yaml", "nmae: b\nstpes: []\nowner: me\nversion: 1\nkind: job");
        bench.write("c.yaml", "");
        bench.write("d.yaml", "half: [written");

        assertThat(bench.workflows.validate(List.of(Path.of(""))))
                .noneMatch(validation -> validation.isValid())
                .extracting(validation -> validation.file())
                .containsExactly("a.yaml", "b.yaml", "c.yaml", "d.yaml");
        assertThat(bench.printed(Path.of("compose.yaml"))).isNotEmpty();
    }
}
