package dev.mantle.postgres.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class SqlTemplateTest {
    private static final SqlTemplate TEMPLATE = new SqlTemplate("""
            -- Is a :comment a parameter?
            -- define mine
            owner = :node
            -- end
            select 1 where @mine
                union all  -- if a and b
            -- if b
            select * from @b(id uuid,
                n integer) where tags <@ '{}'
            -- end
            """);

    @Test
    void partsWithoutRowsAreLeftOut() {
        assertThat(TEMPLATE.render(Map.of("a", 1, "b", 0)).text()).isEqualTo("select 1 where owner = ?\n");
    }

    @Test
    void rowsAreSelectedFromTheirParameters() {
        NamedSql sql = TEMPLATE.render(Map.of("a", 1, "b", BatchRows.ANY));

        assertThat(sql.text()).isEqualTo("""
                select 1 where owner = ?
                union all
                select * from (select unnest(?::uuid[]) as id, unnest(?::integer[]) as n) where tags <@ '{}'
                """);
        assertThat(sql.parameters()).map(NamedSql.Parameter::name).containsExactly("node", "b_id", "b_n");
    }

    @Test
    void aMisspelledPartIsAnError() {
        assertThatThrownBy(() -> TEMPLATE.render(Map.of("a", 1))).hasMessageContaining("\"b\"");
    }
}
