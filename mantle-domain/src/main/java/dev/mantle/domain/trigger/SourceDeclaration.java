package dev.mantle.domain.trigger;

import dev.mantle.domain.Internal;
import dev.mantle.domain.InvalidInputException;
import dev.mantle.domain.action.Param;
import dev.mantle.domain.value.Releases;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A type of trigger: its options, and the fields of its events. Validation and the editor schema come from it. */
public final class SourceDeclaration {
    private static final Pattern TYPE = Pattern.compile("[a-z][a-z0-9_]*");

    private final String type;
    private final String description;
    private final Map<String, Param> options;
    private final Map<String, String> fields;
    private final RateLimit rateLimit;
    private final boolean queues;
    private final @Nullable String uniqueOption;
    private final Function<Map<String, @Nullable Object>, Map<String, String>> check;
    private final List<ToIntFunction<Map<String, @Nullable Object>>> releaseRules;

    private SourceDeclaration(Builder builder) {
        type = builder.type;
        description = builder.description;
        options = Collections.unmodifiableMap(new LinkedHashMap<>(builder.options));
        fields = Collections.unmodifiableMap(new LinkedHashMap<>(builder.fields));
        rateLimit = builder.rateLimit;
        queues = builder.queues;
        uniqueOption = builder.uniqueOption;
        check = builder.check;
        releaseRules = List.copyOf(builder.releaseRules);
    }

    /** Starts a declaration. The type is what a workflow writes as a trigger's {@code type}. */
    public static Builder ofType(String type, String description) {
        if (!TYPE.matcher(type).matches()) {
            throw new InvalidInputException("trigger type \"" + type + "\" must match " + TYPE);
        }
        return new Builder(type, description);
    }

    /** What a workflow writes as a trigger's {@code type}. */
    public String type() {
        return type;
    }

    /** What fires it, in a sentence. */
    public String description() {
        return description;
    }

    /** Those of this type alone, without the options that every trigger has. */
    @Internal
    public Map<String, Param> options() {
        return options;
    }

    /** Each field of its events with its description. If there are none, events may hold anything. */
    @Internal
    public Map<String, String> fields() {
        return fields;
    }

    @Internal
    public RateLimit defaultRateLimit() {
        return rateLimit;
    }

    /** Whether events over the limit are delayed by default, rather than refused. */
    @Internal
    public boolean queuesByDefault() {
        return queues;
    }

    @Internal
    public Optional<String> uniqueOption() {
        return Optional.ofNullable(uniqueOption);
    }

    /** What is wrong with these options taken together, by the name of the option to blame. */
    @Internal
    public Map<String, String> check(Map<String, @Nullable Object> values) {
        return check.apply(values);
    }

    /** The oldest release that understands a trigger with these valid options. */
    @Internal
    public int minRelease(Map<String, @Nullable Object> values) {
        return releaseRules.stream().mapToInt(rule -> rule.applyAsInt(values)).reduce(Releases.FIRST, Math::max);
    }

    /** Collects a declaration. */
    public static final class Builder {
        private final String type;
        private final String description;
        private final Map<String, Param> options = new LinkedHashMap<>();
        private final Map<String, String> fields = new LinkedHashMap<>();
        private final List<ToIntFunction<Map<String, @Nullable Object>>> releaseRules = new ArrayList<>();
        private RateLimit rateLimit = RateLimit.NONE;
        private boolean queues;
        private @Nullable String uniqueOption;
        private Function<Map<String, @Nullable Object>, Map<String, String>> check = values -> Map.of();

        private Builder(String type, String description) {
            this.type = type;
            this.description = description;
        }

        /** Adds an option that triggers of this type can set. */
        public Builder option(Param option) {
            options.put(option.name(), option);
            return this;
        }

        /** An option whose value no two triggers of this type may share, in any workflows. */
        public Builder uniqueOption(Param option) {
            uniqueOption = option.name();
            return option(option);
        }

        /** Adds a field of its events. With none, events may hold anything. */
        public Builder field(String name, String meaning) {
            fields.put(name, meaning);
            return this;
        }

        /** The limit of a trigger that sets none. */
        public Builder defaultRateLimit(RateLimit limit) {
            rateLimit = limit;
            return this;
        }

        /** Events over the limit are delayed, unless the trigger says {@code on_limit: reject}. */
        public Builder queueByDefault() {
            queues = true;
            return this;
        }

        /** A rule over several options. It is given them once each is valid by itself, with their defaults. */
        public Builder checkedBy(Function<Map<String, @Nullable Object>, Map<String, String>> rule) {
            check = rule;
            return this;
        }

        /** Adds a rule that gives the oldest release that understands these options. Older nodes do not poll the trigger. */
        @Internal
        public Builder needsRelease(ToIntFunction<Map<String, @Nullable Object>> rule) {
            releaseRules.add(rule);
            return this;
        }

        /** The declaration, which never changes. */
        public SourceDeclaration build() {
            return new SourceDeclaration(this);
        }
    }
}
