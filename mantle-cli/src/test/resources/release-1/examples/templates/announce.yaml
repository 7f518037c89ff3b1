name: announce
parameters:
  url: {type: string, description: A chat webhook that takes a JSON body with a text}
  text: {type: string}
steps:
  - name: post
    action: http/request
    retry: {max_attempts: 3, backoff: exponential}
    params:
      method: POST
      url: "{{ parameters.url }}"
      body: {text: "{{ parameters.text }}"}
