package dev.codemode.sandbox.worker;

/** Finds the submitted line that a line of the running code came from. Both count from 1. */
interface LineMap {
    LineMap SAME = line -> line;

    int submitted(int line);
}
