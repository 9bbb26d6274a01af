client:
  # Tokens bound to a key (DPoP) are an optional extension. codemode sends bearer tokens.
  - auth/dpop
  - auth/dpop-nonce
  # An optional extension that trades a company's ID token for access. codemode holds no such token.
  - auth/enterprise-managed-authorization
  # An optional extension for workloads whose platform gives them a JWT. Client credentials serve that need here.
  - auth/wif-jwt-bearer
