package org.imagobci.io.lsl;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** Tests on the real liblsl. Without it they are skipped, except in CI, where they fail. */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Execution(ExecutionMode.CONCURRENT)
@Timeout(120)
@ExtendWith(LslTest.NeedsLibrary.class)
public @interface LslTest {
  /** The condition. */
  class NeedsLibrary implements ExecutionCondition {
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
      return Lsl.available() || Boolean.parseBoolean(System.getenv("CI"))
          ? ConditionEvaluationResult.enabled("liblsl is required")
          : ConditionEvaluationResult.disabled("liblsl is not available");
    }
  }
}
