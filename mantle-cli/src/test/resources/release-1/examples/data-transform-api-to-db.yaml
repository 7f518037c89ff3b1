# The credential "warehouse" holds the URL of a database with this table:
#   create table contact (id bigint primary key, name text not null, email text not null, city text);
name: data-transform-api-to-db
description: Reshape an API's users into rows, and store them in one statement
inputs:
  url: {type: string, description: 'Answers with a list of {"id", "name", "email", "address": {"city"}}'}
steps:
  - name: fetch
    action: http/request
    retry: {max_attempts: 3, backoff: exponential}
    params: {url: "{{ inputs.url }}"}
  - name: reshape
    action: data/set
    params:
      contacts: >
        {{ steps.fetch.output.json
             .filter(user, default(user.email, '') != '')
             .map(user, obj('id', user.id,
                            'name', user.name.trim(),
                            'email', user.email.toLower(),
                            'city', default(user.address.city, null))) }}
  - name: store
    if: size(steps.reshape.output.contacts) > 0
    action: postgres/query
    credential: warehouse
    params:
      # Running this twice, as after a crash, gives the same table.
      query: |
        insert into contact select * from jsonb_populate_recordset(null::contact, $1)
        on conflict (id) do update set name = excluded.name, email = excluded.email, city = excluded.city
      args: ["{{ steps.reshape.output.contacts }}"]
outputs:
  stored: "{{ default(steps.store.output.rows_affected, 0) }}"
