using System;
using System.Linq;
using System.Threading;
using Imago;
using UnityEngine;

/// <summary>Add it to any object. It cues each movement and rest in turn, in the console.</summary>
public class CuedGame : MonoBehaviour
{
    public string Host = "127.0.0.1";
    public int Port = 8750;
    public float TrialSeconds = 4, PauseSeconds = 2;

    CancellationTokenSource disabled;
    ImagoClient bci;
    string cue;
    int round;
    float next;

    async void OnEnable()
    {
        // Otherwise Unity stops calling Update as soon as the therapist clicks on Imago's console.
        Application.runInBackground = true;
        disabled = new CancellationTokenSource();
        CancellationToken cancel = disabled.Token;
        while (bci == null && !cancel.IsCancellationRequested)
        {
            try
            {
                var client = await ImagoClient.ConnectAsync(new ImagoOptions { Host = Host, Port = Port }, cancel);
                client.Command += OnCommand;
                client.Status += (state, reason) => Debug.Log(client.CommandsHeld ?? "Ready.");
                if (cancel.IsCancellationRequested) client.Dispose();
                else bci = client;
            }
            catch (TimeoutException error)
            {
                Debug.Log(error.Message);
            }
            catch (OperationCanceledException)
            {
                return;
            }
        }
    }

    void Update()
    {
        if (bci == null) return;
        bci.Poll();
        if (bci.CommandsHeld != null) Pause(abandoned: true);
        else if (Time.unscaledTime < next) return;
        else if (cue != null) Pause(abandoned: false);
        else Cue();
    }

    void OnDisable()
    {
        disabled.Cancel();
        Pause(abandoned: true);
        bci?.Dispose();
        bci = null;
    }

    void Cue()
    {
        string[] cues = bci.Classes.Union(new[] { "rest" }).ToArray();
        cue = cues[round++ % cues.Length];
        bci.StartTrial(cue);
        Debug.Log("Cue: " + cue);
        next = Time.unscaledTime + TrialSeconds;
    }

    void Pause(bool abandoned)
    {
        if (cue != null && abandoned) bci.AbandonTrial();
        else if (cue != null) bci.EndTrial();
        cue = null;
        next = Time.unscaledTime + PauseSeconds;
    }

    void OnCommand(ImagoMessage command)
    {
        if (command.MatchesCue == true) Debug.Log("Earned: " + command.Label);
    }
}
