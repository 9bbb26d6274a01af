# The tools that scenarios call by name are the snippets in snippets/.
server:
  # Logging is optional, and revision 2026-07-28 deprecates it. What servers log goes to the gateway's own log.
  - logging-set-level
  - tools-call-with-logging
  # A reply is text, images, sounds and links. An embedded resource stays in the result's JSON.
  - tools-call-embedded-resource
  - tools-call-mixed-content
  # These only inspect a schema that the scenario dictates. The gateway passes schemas on, and there is no fixture for them.
  - json-schema-2020-12
  - elicitation-sep1034-defaults
  - elicitation-sep1330-enums
  # None of the gateway's own tools asks for an argument to be mirrored in a header.
  - http-custom-header-server-validation
  # These expect a question under the key "user_name". The gateway chooses its own keys, as a server may.
  - input-required-result-basic-elicitation:sep-2322-elicitation-incomplete
  - input-required-result-ignore-extra-params:sep-2322-ignore-unexpected-params
  # A run's questions go out as they arise, so no script can make sure that three are in one answer.
  - input-required-result-multiple-input-requests
  # A client that lacks a capability fails the one call in the script, which may catch that, and not the request.
  - server-stateless:sep-2575-server-rejects-undeclared-capability
  - server-stateless:sep-2575-missing-capability-http-400
  # This needs a tool that changes the list, and a snippet cannot save another.
  - server-stateless:sep-2575-server-sends-tools-list-changed-on-subscription
