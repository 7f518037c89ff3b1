package dev.mantle.application.workflow;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.expression.CelExpressions;
import dev.mantle.application.format.json.JacksonJson;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.application.settings.EngineSettings;
import dev.mantle.application.trigger.source.EventSourceRegistry;
import dev.mantle.application.workflow.compiler.WorkflowCompiler;
import dev.mantle.application.workflow.input.InputCollector;
import dev.mantle.application.workflow.schema.LanguageSchema;
import dev.mantle.domain.definition.ActionCatalog;
import dev.mantle.domain.definition.DefinitionProvider;
import dev.mantle.domain.definition.EventSourceCatalog;
import dev.mantle.domain.definition.InputResolver;
import dev.mantle.domain.expression.ExpressionParser;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.trigger.EventSource;
import dev.mantle.domain.value.Json;
import jakarta.inject.Singleton;
import java.time.Clock;

/**
 * Binds the language and the workflow service. It needs {@link EngineSettings}, a {@link Clock}, an {@link ActionCatalog} and
 * a {@link DefinitionStore}.
 */
public final class WorkflowModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Json.class).to(JacksonJson.class).in(Singleton.class);
        bind(ExpressionParser.class).to(CelExpressions.class).in(Singleton.class);
        bind(InputResolver.class).to(InputCollector.class).in(Singleton.class);
        Multibinder.newSetBinder(binder(), EventSource.class);
        Multibinder.newSetBinder(binder(), ApplyRule.class);
        bind(EventSourceRegistry.class);
        bind(EventSourceCatalog.class).to(EventSourceRegistry.class);
        bind(WorkflowCompiler.class).in(Singleton.class);
        bind(LanguageSchema.class).in(Singleton.class);
        bind(WorkflowFiles.class).in(Singleton.class);
        bind(DefinitionProvider.class).to(DefinitionCache.class).in(Singleton.class);
        bind(WorkflowService.class).to(DefaultWorkflowService.class).in(Singleton.class);
    }
}
