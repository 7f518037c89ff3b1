package dev.mantle.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.inject.Module;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.application.contract.ApiKeyStoreContract;
import dev.mantle.application.contract.AuditTrailContract;
import dev.mantle.application.contract.CredentialStoreContract;
import dev.mantle.application.contract.DefinitionStoreContract;
import dev.mantle.application.contract.ExecutionStoreContract;
import dev.mantle.application.contract.JournalContract;
import dev.mantle.application.contract.LeasesContract;
import dev.mantle.application.contract.NodeStoreContract;
import dev.mantle.application.contract.PluginStoreContract;
import dev.mantle.application.contract.SignalsContract;
import dev.mantle.application.contract.TokenLedgerContract;
import dev.mantle.application.contract.TriggersContract;
import dev.mantle.domain.execution.ExecutionId;
import dev.mantle.domain.value.Values;
import dev.mantle.postgres.testing.TestDatabase;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class PostgresStoresTest {
    @RegisterExtension
    static final TestDatabase DATABASE = new TestDatabase();

    private static HikariDataSource pool;

    @BeforeAll
    static void openPool() {
        pool = ApplicationPool.open(DATABASE, 4);
    }

    @AfterAll
    static void closePool() {
        pool.close();
    }

    private static Module emptied() {
        DATABASE.clear();
        return PostgresModule.using(pool).bindings();
    }

    @Nested
    class TheDefinitionStore extends DefinitionStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheExecutionStore extends ExecutionStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheJournal extends JournalContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheLeases extends LeasesContract {
        @Test
        void aClaimEndsOnceItsInputsAreLarge() {
            byte[] noise = new byte[600_000];
            new Random(1).nextBytes(noise);
            List<ExecutionId> ids = Stream.generate(() -> pending(request().inputs(Map.of("text", Values.of(noise)))))
                    .limit(3)
                    .toList();

            assertThat(claim(ANYTHING, T0)).isEqualTo(ids.subList(0, 2));
            assertThat(claim(ANYTHING, T0)).containsExactly(ids.get(2));
        }

        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheNodeStore extends NodeStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheSignals extends SignalsContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheAuditTrail extends AuditTrailContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheCredentialStore extends CredentialStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class ThePluginStore extends PluginStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheTokenLedger extends TokenLedgerContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheTriggers extends TriggersContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }

    @Nested
    class TheApiKeyStore extends ApiKeyStoreContract {
        @Override
        protected Module emptyStores() {
            return emptied();
        }
    }
}
