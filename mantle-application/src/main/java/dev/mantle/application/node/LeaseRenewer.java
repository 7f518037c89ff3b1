package dev.mantle.application.node;

import dev.mantle.domain.UnavailableException;
import dev.mantle.domain.store.Lease;
import dev.mantle.domain.store.LeaseStore;
import dev.mantle.domain.store.Node;
import jakarta.inject.Inject;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Renews the node's leases in bulk, and stops the executions whose leases have gone to another node. */
final class LeaseRenewer {
    private static final Logger LOG = LoggerFactory.getLogger(LeaseRenewer.class);
    private static final int RENEWALS_PER_LEASE = 3;

    private final LeaseStore leases;
    private final Node node;
    private final LeaseRegistry registry;
    private final DatabaseRetry retry;

    @Inject
    LeaseRenewer(LeaseStore leases, Node node, LeaseRegistry registry, DatabaseRetry retry) {
        this.leases = leases;
        this.node = node;
        this.registry = registry;
        this.retry = retry;
    }

    /** The keeper's loop, which ends when its thread is interrupted. */
    void serve() {
        try {
            while (true) {
                TimeUnit.NANOSECONDS.sleep(
                        node.leaseDuration().dividedBy(RENEWALS_PER_LEASE).toNanos());
                renew();
            }
        } catch (InterruptedException closing) {
            LOG.debug("stopped renewing leases");
        }
    }

    private void renew() {
        try {

            retry.retryWhileUnavailable(this::findLost).forEach(LeasedExecution::halt);
        } catch (UnavailableException closing) {
            LOG.debug("the engine closed during a renewal", closing);
        } catch (RuntimeException | Error e) {
            LOG.error("could not renew the leases", e);
        }
    }

    private List<LeasedExecution> findLost() {
        List<LeasedExecution> executions = registry.all();
        Set<Lease> kept = executions.isEmpty()
                ? Set.of()
                : leases.renew(
                        node, executions.stream().map(LeasedExecution::lease).toList());
        return executions.stream()
                .filter(leased -> !kept.contains(leased.lease()))
                .toList();
    }
}
