package dev.mantle.domain.definition;

import dev.mantle.domain.expression.TemplatedValue;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a step runs. */
public sealed interface Body {
    /** The action's name, or else the key under which a workflow writes such a body. */
    default String kind() {
        if (this instanceof Call call) {
            return call.action();
        }
        return this instanceof TemplateCall ? "template" : this instanceof Graph ? "parallel" : "steps";
    }
    /**
     * One action.
     *
     * @param params a param that names a bundled file holds that file's text, as a constant
     * @param tools the calls that the action may make in its turn
     */
    record Call(
            String action,
            TemplatedValue.MapOf params,
            @Nullable String credential,
            RetryPolicy retry,
            boolean failOnInterrupt,
            List<Call> tools)
            implements Body {

        public Call(
                String action,
                TemplatedValue.MapOf params,
                @Nullable String credential,
                RetryPolicy retry,
                boolean failOnInterrupt) {
            this(action, params, credential, retry, failOnInterrupt, List.of());
        }

        Stream<Call> withTools() {
            return Stream.concat(Stream.of(this), tools.stream().flatMap(Call::withTools));
        }
    }

    /**
     * The steps of a template, whose names are private to it.
     *
     * @param outputs null when the template has none, so that its last step's output stands for them
     */
    record TemplateCall(
            String template,
            Map<String, InputDeclaration> parameters,
            TemplatedValue.MapOf with,
            Sequence steps,
            TemplatedValue.@Nullable MapOf outputs)
            implements Body {}

    /** A list of steps. */
    sealed interface Block extends Body {
        List<Step> steps();
    }

    /** Steps that run in order, and may jump. */
    record Sequence(List<Step> steps) implements Block {
        public static final Sequence EMPTY = new Sequence(List.of());
    }

    /** Steps that each run as soon as those that they wait for have finished. */
    record Graph(StepGraph graph, CompletionStrategy strategy, int maxConcurrent) implements Block {
        public static final int UNLIMITED = Integer.MAX_VALUE;

        @Override
        public List<Step> steps() {
            return graph.steps();
        }
    }
}
