name: slack-status
description: Answer "status" in a Slack channel with a service's health, in the message's thread
triggers:
  - {type: slack_message, channel: C0123456789, credential: slack-app, keyword: status}
steps:
  - name: health
    action: http/request
    continue_on_error: true
    params: {url: "http://localhost:9000/health"}
  - name: answer
    action: slack/send
    credential: slack-app
    params:
      channel: "{{ trigger.channel }}"
      thread_ts: "{{ default(trigger.thread_ts, trigger.timestamp) }}"
      text: "{{ steps.health.status == 'completed' ? 'All is well.' : 'Down: ' + steps.health.error }}"
