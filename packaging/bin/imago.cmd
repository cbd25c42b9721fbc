@echo off
rem Starts Imago. JAVA_HOME chooses the Java, and JAVA_OPTS adds flags to it.
setlocal
if not defined IMAGO_JAR set "IMAGO_JAR=%~dp0..\imago.jar"
if not defined IMAGO_JVM_OPTIONS set "IMAGO_JVM_OPTIONS=%~dp0..\conf\jvm.options"
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java.exe"
if defined JAVA_HOME if exist "%JAVA%" goto run
if not defined JAVA_HOME where java >nul 2>nul && goto run
echo imago: Found no Java. Install Java 17 or later, or set JAVA_HOME to it. 1>&2
exit /b 1

:run
"%JAVA%" "@%IMAGO_JVM_OPTIONS%" %JAVA_OPTS% -jar "%IMAGO_JAR%" %*
exit /b %ERRORLEVEL%
