@echo off
rem Runs discern on embedded Spark, with the Java of JAVA_HOME or the PATH.
rem DISCERN_HEAP sets the largest heap, such as 8g. DISCERN_JAVA_OPTS adds JVM options.
rem DISCERN_CLASSPATH adds jars, such as an object store's connector.
setlocal DisableDelayedExpansion

set "_java="
if defined JAVA_HOME call :consider "%JAVA_HOME:"=%\bin\java.exe" 2>nul
if not defined _java for %%j in (java.exe) do call :consider "%%~$PATH:j" 2>nul
if not defined _java (
  echo discern: Spark needs Java 17 or 21, and neither was found. Install one, such as Temurin 21, and set JAVA_HOME to it. 1>&2
  exit /b 1
)

set "OPENBLAS_NUM_THREADS=1"
set "_home=%~dp0"
set "_classes=%_home%discern.jar;%_home%lib\*"
if defined DISCERN_CLASSPATH set "_classes=%_classes%;%DISCERN_CLASSPATH%"
set _jvm="%_java%" "@%_home%conf\jvm.options" "@%_home%conf\launcher.options"
if defined DISCERN_HEAP set _jvm=%_jvm% -Xmx%DISCERN_HEAP%

%_jvm% %DISCERN_JAVA_OPTS% -cp "%_classes%" discern.cli.Main %*
exit /b %errorlevel%

rem Takes a java.exe unless its JDK's own note says that Spark cannot run on it.
:consider
if not exist "%~1" exit /b
set "_version=17"
if exist "%~dp1..\release" for /f "usebackq tokens=1,2 delims==" %%a in ("%~dp1..\release") do if "%%a"=="JAVA_VERSION" set "_version=%%~b"
for /f "delims=.-" %%m in ("%_version%") do if %%m geq 17 if %%m leq 22 set "_java=%~1"
exit /b
