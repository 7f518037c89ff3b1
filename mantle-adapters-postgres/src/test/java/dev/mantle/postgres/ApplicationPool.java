package dev.mantle.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.testing.TestDatabase;

/** A pool with the least helpful settings that an application might have. */
final class ApplicationPool {
    private ApplicationPool() {}

    static HikariDataSource open(TestDatabase database, int size) {
        HikariConfig config = new HikariConfig();
        configure(config, database, size);
        return new HikariDataSource(config);
    }

    static void configure(HikariConfig config, TestDatabase database, int size) {
        DatabaseUrl url = DatabaseUrl.parse(database.url());
        config.setJdbcUrl("jdbc:postgresql://" + url.servers().get(0) + "/" + url.database());
        url.options().forEach(config::addDataSourceProperty);
        config.setUsername(url.user());
        config.setPassword(url.password());
        config.setMaximumPoolSize(size);
        config.setAutoCommit(false);
        config.setTransactionIsolation("TRANSACTION_SERIALIZABLE");
        config.setConnectionInitSql("set search_path = elsewhere; set time zone 'Asia/Kathmandu'");
        config.setIsolateInternalQueries(true);
    }
}
