package dev.mantle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Files that a command is given by mistake, or by a shell's pattern. */
class UsageMistakesTest extends InProcess {
    @BeforeEach
    void writeAProject() {
        write("hello.yaml", HELLO);
        write("hello.test.yaml", "tests: [{name: completes}]");
        write("other.yaml", HELLO.replace("name: hello", "name: other").replace("{default: world}", "{}"));
        write("mantle.yaml", "log: {level: warn}");
    }

    @Test
    void eachCommandTakesItsOwnFilesFromAPattern() {
        assertThat(mantle("validate", "hello.test.yaml", "hello.yaml", "mantle.yaml", "other.yaml")
                        .ok()
                        .out())
                .hasLineCount(2);
        assertThat(mantle("test", "hello.test.yaml", "hello.yaml", "mantle.yaml", "other.yaml")
                        .ok()
                        .out())
                .endsWith("1 passed, 0 failed\n");
    }

    @Test
    void aFileOfTheWrongKindIsCalledThat() {
        assertThat(mantle("run", "hello.test.yaml").exits(1).error()).contains("'mantle test' runs them");
        assertThat(mantle("validate", "hello.test.yaml").exits(1).err()).contains("'mantle test' runs them");
        assertThat(mantle("test", "other.yaml").exits(1).error()).contains("no tests found");
    }

    @Test
    void anEmptyInputFileIsNotTakenForTheDefaults() {
        write("in.json", "");

        assertThat(mantle("run", "hello.yaml", "--dry-run", "--input-file", "in.json")
                        .exits(1)
                        .error())
                .contains("the file is empty");
    }

    @Test
    void aMissingInputComesWithTheWayToGiveIt() {
        assertThat(mantle("run", "other.yaml").exits(1).error()).contains("\"who\" is required", "--input NAME=VALUE");
    }
}
