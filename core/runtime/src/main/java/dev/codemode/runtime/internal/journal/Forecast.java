package dev.codemode.runtime.internal.journal;

import java.util.List;

/**
 * The calls that a script is expected to make from here on, other than plain reads.
 *
 * @param cutShort why there may be more, or empty if the script was seen to its end
 */
public record Forecast(List<ForeseenCall> calls, String cutShort) {
    public static Forecast ofOnly(ResolvedCall call, String cutShort) {
        return new Forecast(List.of(ForeseenCall.of(1, call, false)), cutShort);
    }
}
