package discern.cli;

import io.netty.util.internal.logging.InternalLoggerFactory;
import io.netty.util.internal.logging.JdkLoggerFactory;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilder;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.spark.SparkConf;

/** Keeps the libraries' logs off the terminal. */
final class LibraryLogs {
  private LibraryLogs() {}

  static void silence() {
    if (!SparkSessions.isSubmitted()) {
      // A configuration class that does nothing leaves Java's own logging without a handler.
      System.setProperty("java.util.logging.config.class", Object.class.getName());
      // Not starting Log4j at all saves half a second.
      System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
      System.setProperty("slf4j.internal.verbosity", "ERROR");
      // Netty would take that for no logger, and start Log4j after all.
      InternalLoggerFactory.setDefaultFactory(JdkLoggerFactory.INSTANCE);
      return;
    }
    LogManager.getLogManager().reset();
    if (Stream.of("log4j2.configurationFile", "log4j.configurationFile")
        .allMatch(name -> System.getProperty(name) == null)) {
      Log4j.silence();
    }
  }

  /** Spark puts its own verbose settings in place of Log4j's defaults, so these must be others. */
  private static final class Log4j {
    static void silence() {
      // Spark 4 applies its own at its first message, whatever is set by then; so that comes first.
      new SparkConf(false).initializeLogIfNecessary(false, true);
      ConfigurationBuilder<?> builder = ConfigurationBuilderFactory.newConfigurationBuilder();
      builder.add(builder.newAppender("none", "Null"));
      builder.add(builder.newRootLogger(Level.OFF).add(builder.newAppenderRef("none")));
      Configurator.reconfigure(builder.build());
    }
  }
}
