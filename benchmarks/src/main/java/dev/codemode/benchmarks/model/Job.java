package dev.codemode.benchmarks.model;

import java.util.List;
import java.util.function.BiFunction;

/** A kind of task. Each pass, counted from 0, asks for it with other values, which come from the data. */
record Job(String name, BiFunction<OfficeState, Integer, Task> tasks) {
    /** The data has five each of services, projects, teams and cities. */
    static final int MAX_PASSES = 5;

    static final List<Job> ALL = List.of(
            new Job("order-summary", ShopTasks::orderSummary),
            new Job("cancel-pending", ShopTasks::cancelPending),
            new Job("large-orders", ShopTasks::largeOrders),
            new Job("cheap-variants", ShopTasks::cheapVariants),
            new Job("top-customers", ShopTasks::topCustomers),
            new Job("log-errors", FileTasks::logErrors),
            new Job("region-revenue", FileTasks::regionRevenue),
            new Job("archive-tmp", FileTasks::archiveTmp),
            new Job("todo-report", FileTasks::todoReport),
            new Job("team-skill", GraphTasks::teamSkill),
            new Job("team-note", GraphTasks::teamNote),
            new Job("import-leads", GraphTasks::importLeads));

    Task task(OfficeState state, int pass) {
        return tasks.apply(state, pass);
    }
}
