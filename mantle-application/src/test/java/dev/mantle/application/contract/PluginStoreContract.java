package dev.mantle.application.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.mantle.domain.audit.AuditEvent;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.store.LeaseStore;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

public abstract class PluginStoreContract extends StoreContract {
    @Test
    void keepsStateThroughAnInstallAndForgetsItAtRemoval() {
        plugins.setConfig("acme", AWKWARD, "ada", T0);
        plugins.setEnabled("acme", false, "ada", T0);
        plugins.installed("acme", "ada", T0);

        assertThat(plugins.all().get("acme").enabled()).isFalse();
        assertAwkward(plugins.all().get("acme").config());

        plugins.removed("acme", "ada", T0);
        assertThat(plugins.all()).isEmpty();
    }

    @Test
    void auditsOnlyChangesAndNoValueOfAConfig() {
        plugins.setEnabled("acme", true, "ada", T0);
        race(3, racer -> {
            plugins.setEnabled("acme", false, "ada", T0);
            return racer;
        });
        plugins.setEnabled("acme", true, "ada", T0);
        plugins.setConfig("acme", Map.of("region", "eu"), "ada", T0);

        assertThat(events())
                .extracting(AuditEvent::action, AuditEvent::metadata)
                .containsExactly(
                        tuple("plugin.disabled", null),
                        tuple("plugin.enabled", null),
                        tuple("plugin.configured", Map.of("keys", List.of("region"))));
    }

    @Test
    void aNodeThatServesAWholeGroupClaimsAnyActionOfIt() {
        ExecutionId served = pending(request().needing("acme/anything", "data/set"));
        pending(request().needing("acme/anything", "acme2/other"));

        assertThat(claim(
                        new LeaseStore.ClaimFilter(Set.of("acme/*", "data/set"), Set.of(), Integer.MAX_VALUE, 10),
                        at(100)))
                .containsExactly(served);
    }
}
