# Formatting, linters and tests. ONLY="solver tools/cli/src/main" narrows format, lint and check to paths.
ONLY ?=
MODULES := $(shell sed -n 's|^ *<module>\(.*\)</module>|\1|p' pom.xml)

comma := ,
joined = $(subst $() ,$(1),$(strip $(2)))
# The pinned Nextflow has no sources, and no parent to take the linters from.
LINT_SCOPE := -pl '!app/nextflow'
ifneq ($(ONLY),)
ONLY_PATTERN := .*/($(call joined,|,$(ONLY))).*
ONLY_MODULES := -pl $(call joined,$(comma),$(foreach m,$(MODULES),$(if $(filter $(m) $(m)/%,$(ONLY)),$(m))))
LINT_SCOPE := $(ONLY_MODULES) '-DspotlessFiles=$(ONLY_PATTERN)' '-Dlint.skipped=^(?!$(ONLY_PATTERN)).*|.*/target/.*'
endif

LINT := $(MVN) -Dorg.slf4j.simpleLogger.defaultLogLevel=warn $(LINT_SCOPE)

FAIL_ON_WARNINGS := awk '{ print } /^\[WARNING\] .*\.java/ { found = 1 } END { exit found }'

.PHONY: check format lint lint-java lint-scripts test

format: ## Format the Java sources
	@$(LINT) spotless:apply

lint: lint-java lint-scripts ## Check the format, and run every linter and type checker

lint-java:
	@$(LINT) spotless:check checkstyle:check
	@rm -rf $(MODULES:%=%/target/lint)
	@$(LINT) -T2 -am -Plint test-compile | $(FAIL_ON_WARNINGS)

# One Maven, which tests the classes that it compiled for the linters. It compiles all anew, since
# only that shows the warnings; the caches of Spotless and Checkstyle stay.
check: lint-scripts ## Check the format, lint, and run the tests that are not tagged slow
	@rm -rf $(foreach m,$(MODULES),$(m)/target/lint/{*classes,generated-*,maven-status,surefire-reports})
	@$(LINT) -T2 -am -Plint,quick spotless:check checkstyle:check test | $(FAIL_ON_WARNINGS)
	@.ci/count-tests lint/surefire

lint-scripts:
	.ci/lint-scripts $(ONLY)

test: build lint ## Build, lint, and run the tests
	rm -rf $(MODULES:%=%/target/surefire-reports) app/target/failsafe-reports
	status=0; $(MVN) --fail-at-end verify || status=$$?; .ci/count-tests; exit $$status
