workflow: data-transform-api-to-db.yaml
tests:
  - name: stores the users that have an address for mail
    inputs: {url: "http://api.invalid/users"}
    mocks:
      fetch:
        output:
          json:
            - {id: 1, name: " Front desk ", email: Desk@Example.com, address: {city: Oslo}}
            - {id: 2, name: Night shift, email: night@example.com}
            - {id: 3, name: Unreachable, email: null}
      store: {output: {rows: [], row_count: 0, rows_affected: 2}}
    expect:
      - outputs.stored == 2
      - >
        steps.store.params.args[0] == [
          {'id': 1, 'name': 'Front desk', 'email': 'desk@example.com', 'city': 'Oslo'},
          {'id': 2, 'name': 'Night shift', 'email': 'night@example.com', 'city': null}]

  - name: leaves the database alone when there are no users
    inputs: {url: "http://api.invalid/users"}
    mocks:
      fetch: {output: {json: []}}
    expect:
      - outputs.stored == 0
      - steps.store.status == 'skipped'
