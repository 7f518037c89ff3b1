package dev.mantle.application.workflow.compiler;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.domain.value.Text;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where the templates, prompts and scripts that a workflow names come from. */
interface WorkflowBundle {
    /**
     * Gives a file, or reports at the field why it cannot.
     *
     * @param key what it is stored under
     * @param beside the paths to try beside the workflow file
     * @param shared the paths to try in {@code .mantle}
     */
    Optional<File> load(String key, List<String> beside, List<String> shared, DocumentField at);

    /** The text of each file so far, by key. */
    Map<String, String> files();

    static String tooLarge(long limit) {
        return "the definition, with the files that it names, is larger than the limit of " + Text.bytes(limit);
    }

    /** A file's text, and its name in messages. */
    record File(String name, String text) {}

    /** The files of a stored version. */
    record Stored(Map<String, String> files) implements WorkflowBundle {
        @Override
        public Optional<File> load(String key, List<String> beside, List<String> shared, DocumentField at) {
            if (!files.containsKey(key)) {
                at.error(DocumentField.quote(beside.get(0))
                        + " was not stored with this version; apply the workflow again");
            }
            return Optional.ofNullable(files.get(key)).map(text -> new File(key, text));
        }
    }

    /** Has no files. For a definition that was sent as text, which must not read this machine's files. */
    record None() implements WorkflowBundle {
        @Override
        public Optional<File> load(String key, List<String> beside, List<String> shared, DocumentField at) {
            at.error(
                    "a definition that is sent as text cannot name files; write the content in place, or apply it from a file");
            return Optional.empty();
        }

        @Override
        public Map<String, String> files() {
            return Map.of();
        }
    }
}
