@echo off
rem Starts Imago on the archive's own Java, else on that of JAVA_HOME, else on that of the PATH.
rem JAVA_OPTS adds flags to it.
setlocal DisableDelayedExpansion
if not defined IMAGO_JAR set "IMAGO_JAR=%~dp0..\imago.jar"
if not defined IMAGO_JVM_OPTIONS set "IMAGO_JVM_OPTIONS=%~dp0..\conf\jvm.options"
rem Java cannot open these by a path with letters outside the code page. A short name has none.
for %%F in ("%IMAGO_JAR%") do set "IMAGO_JAR=%%~sF"
for %%F in ("%IMAGO_JVM_OPTIONS%") do set "IMAGO_JVM_OPTIONS=%%~sF"

set "OWN_JAVA=%~dp0..\runtime\bin\java.exe"
set "JAVA=%OWN_JAVA%"
if not exist "%JAVA%" goto installed
"%JAVA%" "@%IMAGO_JVM_OPTIONS%" -version >nul 2>nul
if not errorlevel 1 goto run

:installed
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if not exist "%JAVA%" goto missing
"%JAVA%" "@%IMAGO_JVM_OPTIONS%" -version >nul 2>nul
if errorlevel 9009 goto missing
if errorlevel 1 goto unfit

:run
rem Java passes over an archive of classes that does not fit, and must not say so among the results.
set "IMAGO_CLASSES="
if exist "%IMAGO_JAR%.jsa" set IMAGO_CLASSES="-XX:SharedArchiveFile=%IMAGO_JAR%.jsa" -Xshare:auto "-Xlog:cds*=off,class+path=off"
"%JAVA%" "@%IMAGO_JVM_OPTIONS%" %IMAGO_CLASSES% %JAVA_OPTS% -jar "%IMAGO_JAR%" %*
exit /b %ERRORLEVEL%

:missing
if exist "%OWN_JAVA%" goto own
echo imago: Found no Java. Install Java 17 or later, or set JAVA_HOME to it. 1>&2
exit /b 1

:unfit
if exist "%OWN_JAVA%" goto own
"%JAVA%" -version >nul 2>nul
if errorlevel 1 goto refused
rem This flag came with Java 17.
"%JAVA%" --enable-native-access=ALL-UNNAMED -version >nul 2>nul
if not errorlevel 1 goto refused
echo imago: Imago needs Java 17 or later. Install it, or set JAVA_HOME to it. "%JAVA%" is: 1>&2
"%JAVA%" -version
exit /b 1

:own
set "JAVA=%OWN_JAVA%"

:refused
"%JAVA%" "@%IMAGO_JVM_OPTIONS%" -version
echo imago: Java does not start, for the reason above. If its folder or Imago's has letters of 1>&2
echo another language in its path, move that folder to a plain one, such as C:\Imago. 1>&2
exit /b 1
