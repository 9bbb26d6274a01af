package dev.codemode.console;

/** A form was filled in wrongly, and is to be shown again with what was entered. */
final class FormProblem extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient View view;

    FormProblem(View view) {
        super(null, null, false, false);
        this.view = view;
    }

    View view() {
        return view;
    }
}
