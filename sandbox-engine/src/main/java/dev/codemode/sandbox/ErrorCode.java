package dev.codemode.sandbox;

/** Why a run or a call failed. */
public enum ErrorCode {
    SYNTAX_ERROR,
    TYPE_ERROR,
    SCRIPT_ERROR,
    UNKNOWN_TOOL,
    INVALID_ARGUMENTS,
    TOOL_ERROR,
    TOOL_UNAVAILABLE,
    OUTCOME_UNKNOWN,
    TIMEOUT,
    MEMORY_LIMIT,
    LIMIT_EXCEEDED,
    DENIED,
    APPROVAL_REQUIRED,
    CHANGED_WRITE,
    CANCELLED,
    BUSY,
    INTERNAL,
    STALE_READ,
    INTERRUPTED
}
