package dev.mantle.connectors.email;

import static java.util.Objects.requireNonNull;

import dev.mantle.connectors.email.imap.ImapMailbox;
import dev.mantle.domain.action.ActionCall;
import dev.mantle.domain.action.ActionDeclaration;
import dev.mantle.domain.action.DeclaredAction;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.action.ParamType;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The action {@code email/flag}. */
final class EmailFlagAction implements DeclaredAction {
    private static final Pattern SYSTEM = Pattern.compile("(?i)\\\\?(seen|flagged|answered|draft|deleted)");
    private static final Pattern KEYWORD = Pattern.compile("[!-~&&[^(){%*\"\\\\\\]]]+");

    private final ImapMailbox mailbox;

    @Inject
    EmailFlagAction(ImapMailbox mailbox) {
        this.mailbox = mailbox;
    }

    @Override
    public ActionDeclaration declaration() {
        return ActionDeclaration.named("email/flag", "Adds flags to a mail, or removes them.")
                .param(MailboxStep.UID)
                .param(MailboxStep.folder("folder"))
                .param(Param.required(
                                "flags",
                                ParamType.ANY,
                                "One or a list: seen, flagged, answered, draft, deleted, or a keyword.")
                        .checkedBy(EmailFlagAction::problemWith))
                .param(Param.optional("action", ParamType.STRING, "What to do with them.")
                        .oneOf("add", "remove")
                        .withDefault("add"))
                .output("updated", "True.")
                .output("uid", "The message's uid.")
                .output("flags", "The flags that were given, as a list.")
                .output("action", "What was done with them.")
                .defaultTimeout(MailboxStep.TIMEOUT)
                .build();
    }

    @Override
    public Map<String, @Nullable Object> run(ActionCall call) throws Exception {
        MailboxStep step = new MailboxStep(call, mailbox);
        List<String> flags = listed(requireNonNull(call.params().get("flags")));
        Object action = call.params().get("action");
        step.change(
                "folder",
                folder -> folder.store(
                        step.uid(), flags.stream().map(EmailFlagAction::atom).toList(), "add".equals(action)));
        return Values.ordered("updated", true, "uid", step.uid(), "flags", flags, "action", action);
    }

    private static List<String> listed(Object flags) {
        return flags instanceof List<?> list
                ? list.stream().map(String::valueOf).toList()
                : List.of(flags.toString());
    }

    private static Optional<String> problemWith(Object flags) {
        if (listed(flags).isEmpty()) {
            return Optional.of("it names no flag");
        }
        return listed(flags).stream()
                .filter(flag -> !SYSTEM.matcher(flag).matches()
                        && !KEYWORD.matcher(flag).matches())
                .findFirst()
                .map(flag -> "\"" + Text.abridge(flag, 40)
                        + "\" is not a flag; a keyword is one word in ASCII, without brackets or quotes");
    }

    private static String atom(String flag) {
        Matcher system = SYSTEM.matcher(flag);
        if (!system.matches()) {
            return flag;
        }
        String name = system.group(1).toLowerCase(Locale.ROOT);
        return "\\" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
    }
}
