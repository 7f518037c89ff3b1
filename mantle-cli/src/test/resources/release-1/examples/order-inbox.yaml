# The credential "orders" holds the mail account, and "slack" a bot's token.
name: order-inbox
description: Tell a channel about each order that comes by mail, and file the mail
triggers:
  - type: email
    mailbox: orders
    if: event.subject.toLower().contains('order')
steps:
  - name: tell
    action: slack/send
    credential: slack
    retry: {max_attempts: 3, backoff: exponential}
    params:
      channel: "#orders"
      text: "*{{ trigger.subject }}* from {{ trigger.from }}"
  - name: file
    depends_on: [tell]
    action: email/move
    credential: orders
    params:
      uid: "{{ trigger.uid }}"
      target_folder: "{{ trigger.attachments.exists(a, a.type == 'application/pdf') ? 'Orders' : 'Incomplete' }}"
