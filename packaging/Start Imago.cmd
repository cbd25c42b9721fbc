@echo off
rem Double-click to open Imago's console. It starts the service unless that is running.
title Imago
if not exist "%~dp0bin\imago.cmd" goto packed
rem By way of the folder, since CALL would expand a percent sign or double a caret in its path.
pushd "%~dp0"
call bin\imago.cmd open %*
if not errorlevel 1 exit /b 0
pause
exit /b 1

:packed
echo Extract the whole zip file first, and start Imago from the folder that this makes.
pause
exit /b 1
