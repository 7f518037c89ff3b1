workflow: order-inbox.yaml
tests:
  - name: announces an order, whose subject cannot mention anyone, and files it
    trigger:
      type: email
      uid: 7
      from: buyer@example.com
      subject: Order 12 <!channel>
      attachments: [{name: order.pdf, type: application/pdf, size: 2048}]
    mocks:
      tell: {output: {ok: true}}
      file: {output: {moved: true}}
    expect:
      - steps.tell.params.text == '*Order 12 &lt;!channel&gt;* from buyer@example.com'
      - steps.file.params.uid == 7
      - steps.file.params.target_folder == 'Orders'

  - name: sets aside an order without a form
    trigger: {type: email, uid: 8, from: buyer@example.com, subject: Order 13, attachments: []}
    mocks:
      tell: {output: {ok: true}}
      file: {output: {moved: true}}
    expect:
      - steps.file.params.target_folder == 'Incomplete'
