package dev.mantle.application.workflow;

import com.google.inject.AbstractModule;
import com.google.inject.multibindings.Multibinder;
import dev.mantle.application.language.cel.CelExpressions;
import dev.mantle.application.language.compiler.WorkflowCompiler;
import dev.mantle.application.language.input.InputCollectionService;
import dev.mantle.application.language.json.JacksonJson;
import dev.mantle.application.language.schema.LanguageSchema;
import dev.mantle.application.service.WorkflowService;
import dev.mantle.application.settings.Settings;
import dev.mantle.application.source.SourceRegistry;
import dev.mantle.domain.definition.ActionCatalog;
import dev.mantle.domain.definition.Definitions;
import dev.mantle.domain.definition.InputRules;
import dev.mantle.domain.definition.SourceCatalog;
import dev.mantle.domain.expression.Expressions;
import dev.mantle.domain.store.DefinitionStore;
import dev.mantle.domain.trigger.EventSource;
import dev.mantle.domain.value.Json;
import jakarta.inject.Singleton;
import java.time.Clock;

/**
 * Binds the language and the workflow service. It needs {@link Settings}, a {@link Clock}, an {@link ActionCatalog} and
 * a {@link DefinitionStore}.
 */
public final class WorkflowModule extends AbstractModule {
    @Override
    protected void configure() {
        bind(Json.class).to(JacksonJson.class).in(Singleton.class);
        bind(Expressions.class).to(CelExpressions.class).in(Singleton.class);
        bind(InputRules.class).to(InputCollectionService.class).in(Singleton.class);
        Multibinder.newSetBinder(binder(), EventSource.class);
        Multibinder.newSetBinder(binder(), ApplyRule.class);
        bind(SourceRegistry.class);
        bind(SourceCatalog.class).to(SourceRegistry.class);
        bind(WorkflowCompiler.class).in(Singleton.class);
        bind(LanguageSchema.class).in(Singleton.class);
        bind(WorkflowFiles.class).in(Singleton.class);
        bind(Definitions.class).to(CompiledDefinitions.class).in(Singleton.class);
        bind(WorkflowService.class).to(StoredWorkflows.class).in(Singleton.class);
    }
}
