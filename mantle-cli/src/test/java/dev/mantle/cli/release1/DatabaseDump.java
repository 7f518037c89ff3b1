package dev.mantle.cli.release1;

import java.net.URI;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Writes the rows and sequences of the schema {@code mantle} as SQL. The embedded server comes without pg_dump. */
final class DatabaseDump {
    /** For each table, a query that writes the statement which inserts its rows. */
    private static final String TABLE_QUERIES = """
            select format(
                'select %L || string_agg(''('' || concat_ws('', '', %s) || '')'', E'',\\n'') || '';'' from mantle.%I',
                format(E'insert into mantle.%I (%s) overriding system value values\\n',
                    table_name, string_agg(quote_ident(column_name), ', ' order by ordinal_position)),
                string_agg(format('quote_nullable(%I)', column_name), ', ' order by ordinal_position),
                table_name)
            from information_schema.columns
            where table_schema = 'mantle'
            group by table_name
            order by table_name""";

    private static final String SEQUENCES = """
            select format('select setval(''mantle.%I'', %s);', sequencename, last_value)
            from pg_sequences
            where schemaname = 'mantle' and last_value is not null
            order by sequencename""";

    private DatabaseDump() {}

    static String of(String databaseUrl) throws SQLException {
        URI url = URI.create(databaseUrl);
        String[] login = url.getUserInfo().split(":", 2);
        String address = "jdbc:postgresql://" + url.getHost() + ":" + url.getPort() + url.getPath();
        try (Connection connection = DriverManager.getConnection(address, login[0], login[1]);
                Statement statement = connection.createStatement()) {
            statement.execute("set time zone 'UTC'");
            List<String> parts = new ArrayList<>(List.of("-- Written by .ci/record-release-1. Do not edit."));
            for (String query : firstColumn(statement, TABLE_QUERIES)) {
                parts.addAll(firstColumn(statement, query));
            }
            parts.addAll(firstColumn(statement, SEQUENCES));
            return String.join("\n\n", parts) + "\n";
        }
    }

    private static List<String> firstColumn(Statement statement, String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                if (rows.getString(1) != null) {
                    values.add(rows.getString(1));
                }
            }
        }
        return values;
    }
}
