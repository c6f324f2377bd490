package dev.mortise.tests.libraries.plugins;

import dev.mortise.Export;
import dev.mortise.tests.libraries.host.Library;
import dev.mortise.tests.libraries.host.Work;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.TriggerBuilder;
import org.quartz.impl.StdSchedulerFactory;

@Library(
    name = "Quartz",
    jars = {"quartz"})
@Export(Work.class)
public class UsesQuartz implements Work, AutoCloseable {
  private static final CompletableFuture<String> SAID = new CompletableFuture<>();

  public static class Say implements Job {
    @Override
    public void execute(JobExecutionContext context) {
      SAID.complete(TEXT);
    }
  }

  private final Scheduler scheduler;

  public UsesQuartz() throws SchedulerException {
    scheduler = StdSchedulerFactory.getDefaultScheduler();
    scheduler.start();
  }

  @Override
  public String run(Ports ports) throws Exception {
    scheduler.scheduleJob(
        JobBuilder.newJob(Say.class).build(), TriggerBuilder.newTrigger().startNow().build());
    return SAID.get(1, TimeUnit.MINUTES);
  }

  @Override
  public void close() throws SchedulerException {
    scheduler.shutdown(true);
  }
}
