package dev.mantle.application.heap;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class MemoryBudgetTest {
    private final MemoryBudget budget = new MemoryBudget(100);
    private final MemoryBudget.Reservation first = budget.newReservation();
    private final MemoryBudget.Reservation second = budget.newReservation();
    private final MemoryBudget.Reservation third = budget.newReservation();

    @Test
    void requestsThatFitOvertakeALargeOneButNotForever() {
        assertThat(first.add(60)).isCompleted();
        CompletableFuture<Void> large = second.add(95);
        for (int count = 0; count < 100; count++) {
            assertThat(third.add(10)).isCompleted();
            third.release();
        }
        CompletableFuture<Void> small = third.add(10);
        assertThat(List.of(large, small)).noneMatch(CompletableFuture::isDone);

        first.release();
        assertThat(large).isCompleted();
        assertThat(small).isNotDone();
        second.release();
        assertThat(small).isCompleted();
        assertThat(budget.reservedBytes()).isEqualTo(10);
    }

    @Test
    void aRequestLargerThanTheBudgetIsGrantedAlone() {
        assertThat(first.add(1)).isCompleted();
        CompletableFuture<Void> huge = second.add(1_000);
        assertThat(huge).isNotDone();
        first.release();
        assertThat(huge).isCompleted();
    }

    @Test
    void holdersThatAllAskForMoreDoNotWaitForEachOtherForever() {
        assertThat(first.add(50)).isCompleted();
        assertThat(second.add(50)).isCompleted();
        CompletableFuture<Void> more = first.nested().add(50);
        assertThat(more).isNotDone();

        assertThat(second.add(50)).isCompleted();
        assertThat(more).isNotDone();
        second.release();
        assertThat(more).isCompleted();
    }

    @Test
    void aWithdrawnRequestIsCancelled() {
        assertThat(first.add(60)).isCompleted();
        CompletableFuture<Void> large = second.add(95);
        second.release();
        assertThat(large).isCancelled();
        assertThat(budget.waitingRequests()).isZero();
    }
}
