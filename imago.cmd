@echo off
rem Starts Imago from a clone, and builds it first when the jar is missing or older than the sources.
setlocal
set "IMAGO_JAR=%~dp0server\target\imago.jar"
set "IMAGO_JVM_OPTIONS=%~dp0config\jvm.options"
set "IMAGO_ROOT=%~dp0"
if not exist "%IMAGO_JAR%" goto build
powershell -NoProfile -Command "Set-Location -LiteralPath $env:IMAGO_ROOT; $built = (Get-Item -LiteralPath $env:IMAGO_JAR).LastWriteTime; $sources = @(Get-Item pom.xml, *\pom.xml, clients\javascript\*.js) + @(Get-Item *\src\main | Get-ChildItem -Recurse -File); exit [int][bool]($sources | Where-Object LastWriteTime -gt $built)"
if not errorlevel 1 goto run

:build
echo Building Imago... 1>&2
call mvn -B -q -f "%IMAGO_ROOT%pom.xml" -Dmaven.test.skip -Dquick -Dmaven.jar.forceCreation package 1>&2
if errorlevel 1 (
  echo imago: The build failed. It needs a JDK 17 or later and Maven 3.8 or later. 1>&2
  exit /b 1
)

:run
"%IMAGO_ROOT%packaging\bin\imago.cmd" %*
